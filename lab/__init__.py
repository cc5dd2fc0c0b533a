"""Real software on loopback ports, with faults to inject. Not part of the installed package."""
