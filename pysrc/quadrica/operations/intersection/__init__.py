"""Where surfaces of revolution and canal surfaces meet one another, or themselves."""
