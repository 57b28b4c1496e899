"""Other tools, each modelled as well as we know how. They share only the problem model with satstow."""
