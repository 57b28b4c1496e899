"""Problems, plans and verdicts as frozen dataclasses, in exact numbers."""
