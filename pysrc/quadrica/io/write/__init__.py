"""The writers, one for each format. `exporters` lists them."""
