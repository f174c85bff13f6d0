"""From chapters to a checked book. A chapter needs only `page.Page` and `explorer.Slider`."""
