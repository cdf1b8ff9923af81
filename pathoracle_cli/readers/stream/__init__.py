"""From a file or a pipe to rows of fields: inflating, decoding and splitting."""
