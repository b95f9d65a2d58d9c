"""An FMU stepped from a script, through FMPy or PyFMI."""
