"""How the apps use the data stores."""
