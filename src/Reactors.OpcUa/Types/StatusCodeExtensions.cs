namespace Reactors.OpcUa.Types;

internal static class StatusCodeExtensions
{
    private const uint SeverityBits = 0xC000_0000;
    private const uint CodeBits = 0xFFFF_0000;

    extension(StatusCode status)
    {
        /// <summary>Only the top two bits decide: Good has many codes besides zero.</summary>
        public bool IsGood => ((uint)status & SeverityBits) == 0;

        public bool IsUncertain => ((uint)status & SeverityBits) == (uint)StatusCode.Uncertain;

        public bool IsBad => !status.IsGood && !status.IsUncertain;

        /// <summary>The code without its limit and overflow flags.</summary>
        public StatusCode Code => (StatusCode)((uint)status & CodeBits);

        /// <summary>The name in the specification, or the severity and the number.</summary>
        public string Name => Enum.GetName(status.Code)
            ?? $"{(status.IsGood ? "Good" : status.IsUncertain ? "Uncertain" : "Bad")} (0x{(uint)status:X8})";
    }
}
