"""Reading a PDF strictly, hashing its pages and drawing them. It knows nothing of EQ."""

SIGNATURE = b"%PDF-"
