"""What is optimised: functions, graph cuts and tours."""
