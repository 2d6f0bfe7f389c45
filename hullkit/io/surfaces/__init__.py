"""Writing a hull's surfaces for CAD: STEP, IGES and Rhino. They need the `cad` extra."""
