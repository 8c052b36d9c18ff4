"""Where networks come from: files, samples, generators and downloads."""
