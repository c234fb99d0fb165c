"""Survey reports, and the archive for another Administration."""
