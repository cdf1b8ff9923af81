"""What the process and the machine provide: threads, memory, files, libraries and messages."""
