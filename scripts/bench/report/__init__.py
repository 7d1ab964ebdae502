"""Results to Markdown and charts."""
