"""The lab's files."""


def recognises(head: str, name: str) -> bool:
    """Tell whether a file's name or first lines leave no doubt that it is for this lab."""
    return False
