"""What `rootward doctor` says of Prometheus. Findings are values, and the command prints them."""
