// Unicode's version, two digits to each of its numbers.
// From the Unicode Character Database 17.0.0, re-encoded by tools/generate_unicode.py. Do not edit.
// © 2025 Unicode®, Inc.
// Unicode and the Unicode Logo are registered trademarks of Unicode, Inc. in the U.S. and other
// countries.
// For terms of use and license, see https://www.unicode.org/terms_of_use.html
170000
