"""The bundled, illustrative world of 2017."""
