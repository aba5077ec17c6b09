"""Tables, JSON, CSV and traces for the command line."""
