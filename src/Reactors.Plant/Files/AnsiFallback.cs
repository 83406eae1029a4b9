using System.Text;

namespace Reactors.Plant.Files;

/// <summary>Reads bytes that are not UTF-8 as Windows-1252, so that a file needs no pass to find its encoding.</summary>
internal sealed class AnsiFallback : DecoderFallback
{
    public override int MaxCharCount => 4;

    public override DecoderFallbackBuffer CreateFallbackBuffer() => new Letters();

    private sealed class Letters : DecoderFallbackBuffer
    {
        private string letters = "";
        private int next;

        public override int Remaining => letters.Length - next;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            (letters, next) = (UserFile.Windows1252.GetString(bytesUnknown), 0);
            return true;
        }

        public override char GetNextChar() => Remaining > 0 ? letters[next++] : '\0';

        public override bool MovePrevious() => next > 0 && --next >= 0;
    }
}
