"""Every search method, behind the one contract in `contract.py`."""
