using System.Reflection;
using System.Runtime.InteropServices;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Interop.FreeBsd;
using Dirnotes.Platform.Interop.Linux;
using Dirnotes.Platform.Values;
using Dirnotes.Tui.Interop;
using Dirnotes.Xattr.Interop;

namespace Dirnotes.Tests.Headers;

/// <summary>What the C# code assumes about one system, as C++ static assertions.</summary>
internal sealed class Assumptions(bool isFreeBsd, Architecture processor)
{
    private const BindingFlags Any =
        BindingFlags.Public
        | BindingFlags.NonPublic
        | BindingFlags.Static
        | BindingFlags.Instance
        | BindingFlags.DeclaredOnly;

    /// <summary>
    /// Each line of constants.txt names a C# constant, and gives the rest of a C expression that must be true.
    /// </summary>
    private static readonly Dictionary<string, string> Listed = File.ReadLines(
            $"{Shell.Checkout}/tests/Dirnotes.Tests/Headers/constants.txt"
        )
        .Where(line => line != "" && !line.StartsWith('#'))
        .Select(line => line.Split(' ', 2, StringSplitOptions.TrimEntries))
        .ToDictionary(parts => parts[0], parts => parts[1]);

    private static readonly Type[] InteropTypes =
    [
        .. new[] { typeof(OsError), typeof(Libc), typeof(Tty) }
            .SelectMany(type => type.Assembly.GetTypes())
            .Where(type => type.Namespace?.Contains(".Interop") == true && !type.FullName!.Contains('<')),
        typeof(FileKind),
    ];

    private readonly IPlatform platform = isFreeBsd ? new FreeBsdPlatform() : new LinuxPlatform();

    public static IEnumerable<string> UnlistedConstants() =>
        InteropTypes.SelectMany(ConstantsOf).Select(NameOf).Where(name => RuleFor(name) is null);

    public List<string> All() =>
        [.. OfConstants(), .. OfPlatform(), .. OfOpenFlags(), .. OfErrors(), .. OfLayouts(), .. OfSignatures()];

    public IEnumerable<string> OfPlatform() =>
        typeof(IPlatform)
            .GetProperties()
            .Where(property => property.PropertyType.IsPrimitive)
            .Select(property =>
                Assertion(
                    $"{property.GetValue(platform)} {Listed[$"IPlatform.{property.Name}"]}",
                    $"{platform.GetType().Name}.{property.Name}"
                )
            );

    private static string Assertion(string condition, string name) => $"static_assert({condition}, \"{name}\");";

    private static IEnumerable<FieldInfo> ConstantsOf(Type type) =>
        type.GetFields(Any).Where(field => field.IsLiteral && field.FieldType != typeof(string));

    private static string NameOf(FieldInfo field) => $"{field.DeclaringType!.Name}.{field.Name}";

    private static string? RuleFor(string name) =>
        Listed.GetValueOrDefault(name) ?? Listed.GetValueOrDefault($"{name.Split('.')[0]}.*");

    /// <summary>The letters are explained in prelude.hpp.</summary>
    private static char LetterFor(Type type)
    {
        if (type == typeof(void))
        {
            return 'v';
        }

        // A SafeHandle is passed as the integer that it holds.
        Type passed = type.IsAssignableTo(typeof(SafeHandle)) ? typeof(nint) : type;
        return passed.IsPrimitive ? (char)('0' + Marshal.SizeOf(passed)) : 'p';
    }

    private bool Applies(Type type) =>
        !type.Namespace!.EndsWith(isFreeBsd ? ".Linux" : ".FreeBsd", StringComparison.Ordinal);

    private IEnumerable<string> OfConstants() =>
        InteropTypes
            .Where(Applies)
            .SelectMany(ConstantsOf)
            .Where(field => RuleFor(NameOf(field)) is not (null or "ours"))
            .Select(field => Assertion($"{field.GetRawConstantValue()} {RuleFor(NameOf(field))}", NameOf(field)));

    private IEnumerable<string> OfOpenFlags()
    {
        foreach (OpenMode mode in Enum.GetValues<OpenMode>())
        {
            int flags = isFreeBsd ? platform.OpenFlags(mode) : LinuxPlatform.OpenFlags(mode, processor);
            string expected = mode switch
            {
                OpenMode.Read => "O_RDONLY",
                OpenMode.Write => "O_WRONLY",
                OpenMode.CreateNew => "O_CREAT | O_EXCL",
                OpenMode.Directory => "O_DIRECTORY",
                OpenMode.NoFollow => "O_NOFOLLOW",
                OpenMode.NoWait => "O_NONBLOCK",
                OpenMode.KeepAccessTime => isFreeBsd ? "0" : "O_NOATIME",
                _ => throw new ArgumentException($"{mode} has no flags to check"),
            };
            yield return Assertion($"{flags} == (O_CLOEXEC | O_NOCTTY | {expected})", $"OpenMode.{mode}");
        }
    }

    private IEnumerable<string> OfErrors()
    {
        Func<int, OsError> error = isFreeBsd ? OsError.FromFreeBsd : OsError.FromLinux;
        foreach (Errno kind in Enum.GetValues<Errno>().Except([Errno.None, Errno.Other]))
        {
            int number = Enumerable.Range(1, 200).Single(each => error(each).Kind == kind);
            yield return Assertion($"{number} {Listed[$"errno.{kind}"]}", $"Errno.{kind}");
        }
    }

    private IEnumerable<string> OfLayouts()
    {
        (Type Type, string Name)[] structures =
        [
            isFreeBsd
                ? (typeof(FreeBsdPlatform).GetNestedType("Stat", Any)!, "stat")
                : (typeof(LinuxPlatform).GetNestedType("Statx", Any)!, "statx"),
            (typeof(Instant), "timespec"),
            (typeof(Libc.PollRequest), "pollfd"),
        ];
        foreach ((Type type, string name) in structures)
        {
            yield return Assertion($"{Marshal.SizeOf(type)} == sizeof(struct {name})", type.Name);
            foreach (FieldInfo field in type.GetFields(Any).Where(field => !field.IsStatic))
            {
                // A record's field is named <Seconds>k__BackingField.
                string key = $"{name}.{field.Name.TrimStart('<').Split('>')[0]}";
                yield return Assertion(
                    $"{Marshal.OffsetOf(type, field.Name)} == offsetof(struct {name}, {Listed[key]})",
                    key
                );
                yield return Assertion($"{Marshal.SizeOf(field.FieldType)} == SIZE_OF({name}, {Listed[key]})", key);
            }
        }
    }

    private IEnumerable<string> OfSignatures()
    {
        foreach (MethodInfo method in InteropTypes.Where(Applies).SelectMany(type => type.GetMethods(Any)))
        {
            if (method.GetCustomAttribute<LibraryImportAttribute>()?.LibraryName.Split('.')[0] == "libc")
            {
                string letters = string.Concat(
                    method
                        .GetParameters()
                        .Select(each => LetterFor(each.ParameterType))
                        .Prepend(LetterFor(method.ReturnType))
                );
                yield return Assertion(
                    $"fits({method.Name}, \"{letters}\")",
                    $"{method.DeclaringType!.Name}.{method.Name}"
                );
            }
        }
    }
}
