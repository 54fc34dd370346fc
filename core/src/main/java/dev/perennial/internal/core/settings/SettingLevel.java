package dev.perennial.internal.core.settings;

/** What a setting belongs to. */
public enum SettingLevel {
    /** One process: its servers, paths, networks and limits. */
    PROCESS,
    /** Pages and sites: which are crawled, how, and how often. */
    COLLECTION
}
