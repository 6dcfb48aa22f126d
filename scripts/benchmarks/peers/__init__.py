"""The other tools, each a program that does one job as job.h describes."""
