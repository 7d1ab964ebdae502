"""Which runs make up each benchmark."""
