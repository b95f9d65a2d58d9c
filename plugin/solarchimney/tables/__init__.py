"""The one reader of tables: weather, examples to train on, and measurements."""
