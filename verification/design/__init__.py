"""From a project to sized dampers."""
