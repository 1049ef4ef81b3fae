/** Who is signed in. */
export interface Profile {
  name: string;
}

/** One line of a user's list. */
export interface Note {
  id: number;
  text: string;
}

/** What each path under /api answers to a GET. */
export interface Resources {
  profile: Profile;
  notes: Note[];
  activity: string[];
}

/** How the backend behaves. A POST to /api/conditions sets them, and resets the data and the counts. */
export interface Conditions {
  /** Milliseconds before the notes come. The activity takes three times as long. */
  latency: number;
  /** Resources that wait for a POST to /api/release/<name>. */
  held: string[];
  /** Resources whose next request fails. */
  failing: string[];
}
