/** A mistake in the user's set-up. Its message is all that they need to see. */
export class SetupError extends Error {}
