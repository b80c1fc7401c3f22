"""An answer judged against a variant: right, right given an earlier one, or a known slip."""
