"""The spaCy layer: the factory, the component, its extensions and its scorer."""
