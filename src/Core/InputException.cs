namespace SafePath.Core;

/// <summary>A user's file or argument cannot be used. The message names the file, the place and the remedy.</summary>
public sealed class InputException(string message, Exception? cause = null) : Exception(message, cause);
