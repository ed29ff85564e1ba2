# Optional libraries for compressed input, archives and XML.
