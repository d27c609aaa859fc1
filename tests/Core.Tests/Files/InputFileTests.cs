using System.Text;
using SafePath.Core.Files;

namespace SafePath.Core.Tests.Files;

public sealed class InputFileTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("utf-8", false)]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("utf-32BE", true)]
    public void Text_is_read_in_the_encoding_that_its_first_bytes_show(string name, bool marked)
    {
        const string Text = "{ \"name\": \"Zürich 塔 🚁\" }\r\n";
        var encoding = Encoding.GetEncoding(name);
        File.WriteAllBytes(_folder["a"], [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(Text)]);

        Assert.Equal(Text, InputFile.ReadText(_folder["a"]));
    }

    [Fact]
    public void A_legacy_code_page_is_refused_with_its_line_and_never_guessed()
    {
        File.WriteAllText(_folder["a"], "{\n\n\"Zürich\"}", Encoding.Latin1);

        Assert.Contains("line 3: is not utf-8 text", Refusal.Of(_folder["a"], () => InputFile.ReadText(_folder["a"])));
    }

    [Fact]
    public void A_missing_file_a_folder_and_a_huge_file_are_refused_as_such()
    {
        using (FileStream huge = File.Create(_folder["huge"]))
        {
            huge.SetLength((64 << 20) + 1);
        }

        Assert.Contains("no such file", Refusal.Of(_folder["a"], () => InputFile.ReadBytes(_folder["a"])));
        Assert.Contains("is a folder", Refusal.Of(_folder.Root, () => InputFile.ReadBytes(_folder.Root)));
        Assert.Contains("larger than 64 MiB", Refusal.Of(_folder["huge"], () => InputFile.ReadBytes(_folder["huge"])));
    }

    [Theory]
    [InlineData(" \n", "is empty")]
    [InlineData("{\n  \"a\": NaN }", "line 2, column 8: is not valid JSON")]
    [InlineData("{ \"a\": 1 } {}", "line 1, column 12: is not valid JSON")]
    [InlineData("[1]", "must be an object in { }, but is a list")]
    [InlineData("{ \"a\": 1, \"a\": 2 }", "\"a\" is given twice")]
    [InlineData("{ \"\\ud83d\": 1 }", "half a character")]
    [InlineData("{ \"a\": \"1\" }", "a: must be a number without quotes, but is \"1\"")]
    [InlineData("{ \"a\": null }", "but is null")]
    [InlineData("{ \"a\": 1e999 }", "a: must be from 0 to 9, but is 1e999")]
    [InlineData("{ \"a\": 1.5 }", "a: must be a whole number, but is 1.5")]
    public void Bad_JSON_is_refused_with_its_place(string text, string expected) =>
        Assert.Contains(expected, Refusal.Of("x.json", () => JsonFields.Parse(text, "x.json")["a"].Integer(0, 9)));

    [Fact]
    public void Comments_and_trailing_commas_are_allowed() =>
        Assert.Equal(3, JsonFields.Parse("// note\n{ \"a\": 3.0, /* more */ }", "x.json")["a"].Integer(0, 9));
}
