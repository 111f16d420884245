"""The methods: each turns a problem and its options into a result, with no I/O."""
