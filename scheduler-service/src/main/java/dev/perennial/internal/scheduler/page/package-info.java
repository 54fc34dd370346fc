/**
 * The life of a page: admission of its link, the wait for its next visit, the time in flight, the outcome, and edits by
 * the operator or a sitemap.
 *
 * <p>Start with {@link dev.perennial.internal.scheduler.page.LinkAdmission},
 * {@link dev.perennial.internal.scheduler.page.RevisitSchedule} and
 * {@link dev.perennial.internal.scheduler.page.OutcomeHandler}.
 */
package dev.perennial.internal.scheduler.page;
