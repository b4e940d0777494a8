"""The functions behind the names that `import lopviz` offers."""
