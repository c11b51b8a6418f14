"""The kinds of point: an entity, a group and a template."""
