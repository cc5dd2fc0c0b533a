"""The default Jinja2 templates."""
