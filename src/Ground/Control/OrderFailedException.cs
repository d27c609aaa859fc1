namespace SafePath.Ground.Control;

/// <summary>The fleet did not carry out an order. The message names each vehicle that was in the way, and the reason.</summary>
public sealed class OrderFailedException : Exception
{
    internal OrderFailedException(OrderResult result)
        : base(result.ToString()) => Result = result;

    /// <summary>The same in parts, with the vehicles that may still fly.</summary>
    public OrderResult Result { get; }
}
