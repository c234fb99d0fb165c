"""Planning attendances across the fleet: windows, surveyors' load, and booking in bulk."""
