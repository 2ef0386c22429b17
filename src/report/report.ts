/** A position in a source file. Lines and columns start at 1. */
export interface Position {
  /** With forward slashes, relative to the current folder, or to the project's if that lies outside it. */
  file: string;
  line: number;
  column: number;
}

/** What one of the plugin's rules reports. */
export interface Problem extends Position {
  endLine: number;
  endColumn: number;
  /** Such as `di-verify/no-unregistered-injection`. */
  rule: string;
  severity: 'error' | 'warning';
  message: string;
}

/** An injection site that resolves wherever it is built. */
export interface VerifiedSite extends Position {
  token: string;
}

/** An injection site that depends on something which could not be read. */
export interface UnverifiedSite extends VerifiedSite {
  /** What could not be read, and where. Sites that one spot hides have the same reason. */
  reason: string;
}

/** Each list is sorted by position. */
export interface Report {
  problems: Problem[];
  unverified: UnverifiedSite[];
  verified: VerifiedSite[];
}

export interface VerifyOptions {
  /** A folder or a tsconfig. The current folder by default. */
  project?: string | undefined;
}
