"""The parts of the compare screen: choosing, watching the results come in, and exporting."""
