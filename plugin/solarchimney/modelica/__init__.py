"""A design as a Modelica package, written from the same equations as its FMUs."""
