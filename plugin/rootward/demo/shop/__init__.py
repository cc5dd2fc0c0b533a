"""A shop of real HTTP services under load, into which faults can be injected."""
