"""The controls and components that pages share."""
