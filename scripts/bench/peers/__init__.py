"""Programs that give an exported model to one solver each. They run as processes of their own."""
