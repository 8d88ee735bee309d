"""The page of `fivestep view`: a scene as plain data, and the Plotly page that shows it."""
