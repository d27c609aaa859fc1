using System.Runtime.CompilerServices;
using SafePath.Precompute.Checking;
using SafePath.Precompute.Importing;
using SafePath.Precompute.Verification;

// These were released in this assembly. They keep their namespaces, so that programs built against it still find them.
[assembly: TypeForwardedTo(typeof(CheckResult))]
[assembly: TypeForwardedTo(typeof(PlanChecker))]
[assembly: TypeForwardedTo(typeof(Figures))]
[assembly: TypeForwardedTo(typeof(TableVerifier))]
[assembly: TypeForwardedTo(typeof(VerificationResult))]
[assembly: TypeForwardedTo(typeof(Importer))]
[assembly: TypeForwardedTo(typeof(ImportOptions))]
[assembly: TypeForwardedTo(typeof(ImportResult))]
