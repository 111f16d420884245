"""What every page has: its frame, its layout, the toolbar and the shared tabs."""
