"""Sends the answer to chats and email, through Apprise."""
