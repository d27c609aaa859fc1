using System.Runtime.CompilerServices;

[assembly: InternalsVisibleTo("SafePath.Sitl")]
[assembly: InternalsVisibleTo("SafePath.Sitl.Tests")]
