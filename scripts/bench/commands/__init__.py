"""One module for each subcommand, with its flags (`configure`) and its work (`run`)."""
