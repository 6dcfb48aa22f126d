"""The parts that pictures are made of: page, axes, colours and lines."""
