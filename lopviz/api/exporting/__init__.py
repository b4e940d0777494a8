"""What a run has found as tables, graphs and a report, for both the window and the commands."""
