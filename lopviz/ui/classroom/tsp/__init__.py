"""The travelling salesman lab."""
