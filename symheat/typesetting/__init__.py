"""Documents spelled as LaTeX, Typst, SVG or plain text, and made into PDFs."""
