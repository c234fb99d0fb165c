"""The lists: filtered, sorted, paged and exported. The dashboards count by the same filters."""
