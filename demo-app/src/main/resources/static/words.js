export const euros = (cents) => `€${(cents / 100).toFixed(2)}`;

export const counted = (count, one, many = `${one}s`) => `${count} ${count === 1 ? one : many}`;

/** The time until an instant, as in "4:59 left". */
export function timeLeft(instant) {
  const seconds = Math.max(0, Math.floor((Date.parse(instant) - Date.now()) / 1000));
  const [hours, minutes] = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60];
  const padded = (number) => String(number).padStart(2, "0");
  return `${hours ? `${hours}:${padded(minutes)}` : minutes}:${padded(seconds % 60)} left`;
}
