"""What every record has around its methods' sheets, and the templates."""
