"""The MMG model and the standard trials."""
