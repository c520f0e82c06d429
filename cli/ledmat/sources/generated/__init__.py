"""Pictures that are computed: text, effects and patterns."""
