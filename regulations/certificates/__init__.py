"""Regulations 5 to 9: the surveys, term and standing of the IAPP certificate."""
