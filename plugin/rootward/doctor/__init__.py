"""What `rootward doctor` checks. Findings are values, and the command prints them."""
