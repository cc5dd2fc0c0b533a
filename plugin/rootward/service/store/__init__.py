"""The database. Every read and write takes a connection, and so joins the caller's transaction."""
