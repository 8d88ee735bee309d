"""The devices that are more than a plain viscous damper: oil dampers, limits and isolators.

A device acts on the elastic frame by forces on rows of its own: one row for a damper, and seven for
an isolator. The frame holds an isolator as a linear spring, so the force on an isolator's row is
its law's force less that spring's. docs/method.md derives it.
"""
