"""Mathematics and prose as plain records, laid out once for every output."""
