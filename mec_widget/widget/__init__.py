"""The widget: its traits, the edits that it accepts and the scene that it sends back."""
